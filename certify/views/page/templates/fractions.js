// Exact fractions of any size. Each is in lowest terms, with a positive denominator.
class Fraction {
  constructor(top, bottom = 1n) {
    let [a, b] = [top < 0n ? -top : top, bottom < 0n ? -bottom : bottom];
    while (b) [a, b] = [b, a % b];
    const divisor = bottom < 0n ? -a : a;
    [this.top, this.bottom] = [top / divisor, bottom / divisor];
  }

  // "p/q" or a decimal; null for anything else. An empty text is 0.
  static read(typed) {
    const text = typed.trim().replaceAll("−", "-") || "0";
    const ratio = /^([+-]?\d+) *\/ *(\d+)$/.exec(text);
    if (ratio) return BigInt(ratio[2]) ? new Fraction(BigInt(ratio[1]), BigInt(ratio[2])) : null;
    const decimal = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,2}))?$/i.exec(text);
    if (!decimal) return null;
    const [, sign, whole, places, exponent = 0] = decimal;
    const digits = BigInt(sign + whole + places);
    const shift = BigInt(Number(exponent) - places.length);
    return shift < 0n ? new Fraction(digits, 10n ** -shift) : new Fraction(digits * 10n ** shift);
  }

  plus(other) {
    return new Fraction(this.top * other.bottom + other.top * this.bottom, this.bottom * other.bottom);
  }

  minus(other) {
    return this.plus(new Fraction(-other.top, other.bottom));
  }

  times(other) {
    return new Fraction(this.top * other.top, this.bottom * other.bottom);
  }

  over(other) {
    return new Fraction(this.top * other.bottom, this.bottom * other.top);
  }

  get sign() {
    return (this.top > 0n) - (this.top < 0n);
  }

  get size() {
    return this.top < 0n ? new Fraction(-this.top, this.bottom) : this;
  }

  get ratio() {
    return `${this.top}/${this.bottom}`;
  }

  get plain() {
    return this.bottom === 1n ? `${this.top}` : this.ratio;
  }

  // The first seven digits, and "…" if more follow.
  get decimal() {
    if (!this.top) return "0";
    const { top, bottom } = this.size;
    const shift = 8 + `${bottom}`.length - `${top}`.length;
    const scale = 10n ** BigInt(Math.abs(shift));
    const [above, below] = shift < 0 ? [top, bottom * scale] : [top * scale, bottom];
    const digits = `${above / below}`;
    const power = digits.length - 1 - shift;
    const more = above % below || /[1-9]/.test(digits.slice(7));
    const kept = more ? digits.slice(0, 7) : digits.replace(/0+$/, "");
    const plain = -5 < power && power < 6;
    const point = plain ? power + 1 : 1;
    const [whole, places] =
      point > 0 ? [kept.slice(0, point).padEnd(point, "0"), kept.slice(point)] : ["0", "0".repeat(-point) + kept];
    return `${this.sign < 0 ? "−" : ""}${whole}${places && "."}${places}${more ? "…" : ""}${plain ? "" : `e${power}`}`;
  }

  get isShort() {
    return this.plain.length <= 9;
  }

  get exact() {
    return this.plain.replace("-", "−");
  }

  // Exact, after its first digits if it is long.
  get full() {
    return this.isShort || this.bottom === 1n ? this.exact : `${this.decimal} (${this.exact})`;
  }

  // Exact if that is short.
  get brief() {
    return this.isShort ? this.exact : this.decimal;
  }
}
