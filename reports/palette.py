"""The colours that tell jobs apart, in charts and on the page."""

# Light enough for dark labels, and ordered so that neighbours differ most.
PALETTE = (
    "#7fb3e0", "#f6b26b", "#8fce8a", "#f19a9a", "#bba3dd", "#f3dc6f", "#76cfc6", "#f2aed6",
    "#c9a58b", "#bfd36b", "#c3dcf3", "#fbdab0", "#c9e9c5", "#fad0cb", "#dfd3f0", "#a3a9ee",
    "#b9ebe8", "#d98fc0", "#d4bd55", "#8fb5a2",
)  # fmt: skip
