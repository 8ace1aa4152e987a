const SHIFTS = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21];

/** .NET puts this digest into the names of generic types. Web Crypto lacks it, and `node:crypto` is not everywhere. */
export function md5(text: string): Uint8Array {
  const input = new TextEncoder().encode(text);
  const padded = new Uint8Array(((input.length + 72) >> 6) << 6);
  const words = new DataView(padded.buffer);
  padded.set(input);
  padded[input.length] = 0x80;
  words.setUint32(padded.length - 8, input.length * 8, true);

  let state: [number, number, number, number] = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476];
  for (let block = 0; block < padded.length; block += 64) {
    let [a, b, c, d] = state;
    for (let step = 0; step < 64; step++) {
      const round = step >> 4;
      const mixed = [(b & c) | (~b & d), (d & b) | (~d & c), b ^ c ^ d, c ^ (b | ~d)][round] as number;
      const word = ([step, 5 * step + 1, 3 * step + 5, 7 * step][round] as number) % 16;
      const shift = SHIFTS[4 * round + (step % 4)] as number;
      const sine = Math.floor(Math.abs(Math.sin(step + 1)) * 2 ** 32);
      const sum = (a + mixed + sine + words.getUint32(block + 4 * word, true)) | 0;
      [a, b, c, d] = [d, (b + ((sum << shift) | (sum >>> (32 - shift)))) | 0, b, c];
    }
    state = [(state[0] + a) | 0, (state[1] + b) | 0, (state[2] + c) | 0, (state[3] + d) | 0];
  }
  return Uint8Array.from(state.flatMap((word) => [word, word >> 8, word >> 16, word >> 24]));
}
