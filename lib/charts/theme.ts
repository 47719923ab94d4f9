/** The Okabe–Ito colours, which stay distinct under the common kinds of colour blindness, in the order series take them. */
export const PALETTE: readonly string[] = [
  "#0072b2",
  "#d55e00",
  "#009e73",
  "#cc79a7",
  "#e69f00",
  "#56b4e9",
  "#000000",
  "#8c8c8c",
];

/** What each colour means, in every chart. */
export const COLORS = {
  /** The main series, and anything free of faults. */
  primary: "#0072b2",
  /** A fault, or an alarm. */
  fault: "#d55e00",
  /** A right decision. */
  good: "#009e73",
  /** A doubtful decision. */
  warning: "#e69f00",
  /** Context: a baseline, a band, something that cannot be tested. */
  neutral: "#a9b1ba",
  ink: "#1f2328",
  muted: "#59636e",
  grid: "#dfe3e8",
  paper: "#ffffff",
} as const;

export const FONT_FAMILY = "Helvetica, Arial, 'Liberation Sans', sans-serif";
export const FONT_SIZE = 12;
/** The smallest type in any chart. */
export const SMALL_FONT_SIZE = 11;
