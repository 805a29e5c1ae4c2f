// How much two versions of a text have in common at either end. Whole slices compare far faster than characters do.

function longestAlike(limit: number, isAlike: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = 1 << 16; step >= 1; step >>= 4) {
    while (length + step <= limit && isAlike(length, length + step)) length += step;
  }
  return length;
}

export function commonPrefixLength(one: string, other: string): number {
  return longestAlike(one.length, (from, to) => one.slice(from, to) === other.slice(from, to));
}

export function commonSuffixLength(one: string, other: string): number {
  const part = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  return longestAlike(Math.min(one.length, other.length), (from, to) => part(one, from, to) === part(other, from, to));
}
