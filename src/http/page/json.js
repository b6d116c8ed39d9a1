/**
 * Parses JSON, but keeps an integer that a double may not hold as a string of its digits. Labels and weights have 64 bits.
 * @param {string} text
 */
export function parseExactly(text) {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return JSON.parse(text);
  const token = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
  return JSON.parse(text.replace(token, (found) => (/^-?\d{16,}$/.test(found) ? `"${found}"` : found)));
}
