// The chart's geometry.

const AXIS_HEIGHT = hasDates ? 44 : 28;
const MARGIN = 40; // shapes are cut this far outside, because canvases blur huge coordinates

/** A view of the chart at a size, which turns times and operations into pixels. */
class Frame {
  constructor(view, width, height, scrolled) {
    Object.assign(this, view, { width, height, scrolled });
    this.left = Math.min(view.nameWidth, Math.round(width * 0.28));
    this.scale = (width - this.left) / (view.last - view.first);
  }

  x(time) {
    return clamp(this.left + (time - this.first) * this.scale, -MARGIN, this.width + MARGIN);
  }

  timeAt(x) {
    return this.first + (x - this.left) / this.scale;
  }

  rowTop(row) {
    return AXIS_HEIGHT + row.top - this.scrolled;
  }

  rowsBetween(top, bottom) {
    const { rows } = this.layout;
    const from = firstWhere(rows, (row) => this.rowTop(row) + row.height > top);
    const to = firstWhere(rows, (row) => this.rowTop(row) > bottom);
    return rows.slice(from, to);
  }

  rowBox(row, start, end) {
    const x = this.x(start);
    return { x, y: this.rowTop(row), width: this.x(end) - x, height: row.height };
  }

  /** The row that shows an operation, if any does. Of several, the one last pointed at. */
  rowWith(op) {
    const indices = this.layout.rowsWith(op);
    return this.layout.rows[indices.includes(this.pointedRow) ? this.pointedRow : indices[0]];
  }

  laneBox(row, op, start, end) {
    const x = this.x(start);
    const y = this.rowTop(row) + row.padding + row.laneOf(op) * row.laneHeight;
    return { x, y, width: this.x(end) - x, height: row.laneHeight - 1 };
  }

  /** A member of a load has a band of the lane. */
  bandBox(row, op, start, end) {
    const [box, block] = [this.laneBox(row, op, start, end), row.blockOf(op)];
    const height = box.height / block.length;
    return { ...box, y: box.y + block.indexOf(op) * height, height };
  }

  /** In a person's row it is that person's part, which may be only the changeover. */
  barBox(op, row = this.rowWith(op)) {
    return this.bandBox(row, op, row.startOf(op), row.endOf(op));
  }
}
