/** A 52-bit hash of some words. A set of these holds a large source's phrases in little memory. */
export function hashWords(forms: readonly string[], from = 0, to = forms.length): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let index = from; index < to; index++) {
    const form = forms[index] ?? "";
    for (let at = 0; at <= form.length; at++) {
      const code = form.charCodeAt(at) || 32;
      low = Math.imul(low ^ code, 0x01000193);
      high = Math.imul(high + code, 0x85ebca6b) ^ (high >>> 13);
    }
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
