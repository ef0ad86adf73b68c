// Numbers and names as people read them.

const whole = new Intl.NumberFormat("en");
const precise = new Intl.NumberFormat("en", { maximumSignificantDigits: 7 });
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const PLURALS = { vertex: "vertices" };

const extreme = (value, least) => value !== 0 && (Math.abs(value) < least || Math.abs(value) >= 1e15);
const scientific = (value) => Number(value.toPrecision(3)).toExponential();

export const count = (value) => whole.format(value);
export const amount = (value) => extreme(value, 1e-6) ? scientific(value) : precise.format(value);
export const brief = (value) => extreme(value, 1e-3) ? scientific(value) : compact.format(value);

/** For a table's narrow column. */
export const figure = (value) => amount(value).length <= 7 ? amount(value) : brief(value);

export function counted(value, noun, format = count) {
  return `${format(value)} ${value === 1 ? noun : PLURALS[noun] ?? `${noun}s`}`;
}

/** An exact alpha, decimal or "p/q", as the nearest number. */
export function alphaValue(alpha) {
  const [above, below = 1] = alpha.split("/");
  return above / below;
}

export const alphaText = (alpha) => alpha.length <= 8 ? alpha : `≈${brief(alphaValue(alpha))}`;

const UNITS = [["day", 86_400], ["hour", 3600], ["minute", 60]];

/** A number of seconds, in the largest unit of which it is a whole number. */
export function duration(seconds) {
  const [unit, length] = UNITS.find(([, length]) => seconds % length === 0) ?? ["second", 1];
  return counted(seconds / length, unit, amount);
}

/** Epoch seconds as a date and time. */
export function moment(seconds) {
  const date = new Date(1000 * seconds);
  if (Number.isNaN(date.getTime())) return `${amount(seconds)} seconds`;
  return date.toISOString().replace("T", " ").replace(/\.\d+Z$/, " UTC");
}

export const percent = (share) => `${(100 * share).toFixed(share > 0 && share < 0.1 ? 1 : 0)}%`;

export function shortened(text, most) {
  const letters = [...text.slice(0, 2 * most + 2)];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/** Steps of the golden ratio keep the hues of nearby ids apart. Red is left to the minimum cut. */
export const hueOf = (id) => Math.round(50 + 305 * (id * 0.618034 % 1));
