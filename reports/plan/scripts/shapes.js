// The chart's shapes, each drawn in pixels with a canvas's pen.

const theme = getComputedStyle(document.documentElement);
const [INK, MUTED, FAINT, RULE, RED, BLUE, SLATE, FONT] = "ink muted faint rule red blue slate font"
  .split(" ")
  .map((name) => theme.getPropertyValue(`--${name}`).trim());

const font = (size, weight = 400) => `${weight} ${size}px ${FONT}`;

function fillBox(pen, colour, x, y, width, height) {
  pen.fillStyle = colour;
  pen.fillRect(x, y, width, height);
}

function roundedBox(pen, { x, y, width, height }) {
  pen.beginPath();
  pen.roundRect(x, y, width, height, Math.min(3, width / 2, height / 2));
}

function outline(pen, box, colour, thickness) {
  roundedBox(pen, box);
  Object.assign(pen, { strokeStyle: colour, lineWidth: thickness });
  pen.stroke();
}

function hatch(pen, { x, y, width, height }, ground, colour) {
  fillBox(pen, ground, x, y, width, height);
  if (width < 3) return;
  pen.save();
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
  pen.beginPath();
  for (let foot = x - height; foot < x + width; foot += 6) {
    pen.moveTo(foot, y + height);
    pen.lineTo(foot + height, y);
  }
  Object.assign(pen, { strokeStyle: colour, lineWidth: 1 });
  pen.stroke();
  pen.restore();
}

function polygon(pen, colour, ...corners) {
  pen.beginPath();
  for (const [x, y] of corners) pen.lineTo(x, y);
  pen.closePath();
  pen.fillStyle = colour;
  pen.fill();
}

/** The text, cut short to fit. A stump of fewer than `fewest` characters is not worth showing. */
function fitted(pen, text, room, fewest = 0) {
  const whole = text.slice(0, 200);
  if (pen.measureText(whole).width <= room) return whole;
  const signs = [...whole];
  const cut = (count) => `${signs.slice(0, count).join("")}…`;
  const tooLong = (count) => pen.measureText(cut(count)).width > room;
  const kept = firstWhere([...signs.keys()], tooLong) - 1;
  return kept >= fewest ? cut(kept) : "";
}

/** The middle goes, because names often differ only in their ends. */
function fittedName(pen, name, room) {
  if (name.length <= 200 && pen.measureText(name).width <= room) return name;
  const signs = [...name];
  const cut = (count) => [...signs.slice(0, count >> 1), "…", ...signs.slice(signs.length - count + (count >> 1))].join("");
  const counts = [...signs.slice(0, 200).keys()];
  return cut(Math.max(0, firstWhere(counts, (count) => pen.measureText(cut(count)).width > room) - 1));
}

/** What the legend explains. Each takes the box of the bar or the period that it marks. */
const MARKS = {
  changeover: (pen, { x, y, width, height }) =>
    fillBox(pen, SLATE, x, y + height * 0.3, width, height * 0.4),
  setup: (pen, box) => hatch(pen, box, "#0000000d", "#00000038"),
  pause: (pen, { x, y, width, height }, colour = plan.palette[0]) => {
    fillBox(pen, "#f7f8f9", x, y, width, height);
    fillBox(pen, `${colour}38`, x, y, width, height);
    for (const edge of [y, y + height - 1]) fillBox(pen, colour, x, edge, width, 1);
  },
  blocked: (pen, { x, y, width, height }) => {
    fillBox(pen, width < 4 ? "#e0a530" : "#fdf0d0", x, y, width, height);
    for (let post = x + 2; post < x + width - 1; post += 4) fillBox(pen, "#d69a22", Math.round(post), y, 1, height);
  },
  "load of several": (pen, box, colours = plan.palette.slice(0, 3)) => {
    const band = box.height / colours.length;
    colours.forEach((colour, place) => fillBox(pen, colour, box.x, box.y + place * band, box.width, band));
    if (box.width >= 4) outline(pen, box, SLATE, 1);
  },
  "time off": (pen, { x, y, width, height }) => fillBox(pen, "#e9ecef", x, y, width, height),
  downtime: (pen, box) => hatch(pen, box, "#fdeeec", "#e5a198"),
  "not yet ready": (pen, box) => hatch(pen, box, "#f3f5f7", "#c5ccd4"),
  pinned: (pen, box) => outline(pen, box, INK, 2),
  "past due": (pen, { x, y, width, height }) => fillBox(pen, RED, x, y + height - 3, width, 3),
  "due date": (pen, { x, y, height }) => {
    fillBox(pen, INK, x - 0.5, y, 1, height);
    polygon(pen, INK, [x - 5, y], [x + 5, y], [x, y + 7]);
  },
  deadline: (pen, { x, y, height }) => {
    fillBox(pen, RED, x - 1, y, 2, height);
    fillBox(pen, RED, x - 4, y, 8, 7);
  },
  "moved or new": (pen, { x, y, width, height }) => {
    const size = Math.min(10, width, height);
    polygon(pen, BLUE, [x, y], [x + size, y], [x, y + size]);
  },
  "duration 0": (pen, { x, y, height }, colour = "#fff") => {
    const middle = y + height / 2;
    polygon(pen, colour, [x - 5, middle], [x, middle - 6], [x + 5, middle], [x, middle + 6]);
    Object.assign(pen, { strokeStyle: INK, lineWidth: 1 });
    pen.stroke();
  },
};

/** Sizes a canvas in CSS pixels, with as many real ones as the screen has. */
function penFor(canvas, width, height, density = devicePixelRatio) {
  const [across, down] = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const pen = canvas.getContext("2d");
  pen.setTransform(density, 0, 0, density, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.textBaseline = "middle";
  return pen;
}
