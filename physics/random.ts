/** Each call gives the next number of a stream, uniform on the open interval (0, 1). */
export type RandomStream = () => number;

/** 64 bits as two 32-bit words. */
export type Words = readonly [number, number];

const ROTATIONS: readonly number[] = [13, 15, 26, 6, 17, 29, 16, 24];
const KEY_PARITY: number = 0x1bd11bda;

/** Threefry-2x32 with 20 rounds (Salmon et al. 2011, "Parallel random numbers: as easy as 1, 2, 3"). */
export function threefry(key: Words, counter: Words): Words {
  let first = key[0] | 0;
  let second = key[1] | 0;
  let third = first ^ second ^ KEY_PARITY;
  let left = (counter[0] + first) | 0;
  let right = (counter[1] + second) | 0;
  for (let round = 0; round < 20; round++) {
    const rotation = ROTATIONS[round & 7];
    left = (left + right) | 0;
    right = ((right << rotation) | (right >>> (32 - rotation))) ^ left;
    if ((round & 3) !== 3) continue;
    const used = first;
    first = second;
    second = third;
    third = used;
    left = (left + first) | 0;
    right = (right + second + (round >> 2) + 1) | 0;
  }
  return [left, right];
}

/**
 * The random streams of one purpose, such as "mass", by star id. A star's numbers depend on the seed, the
 * purpose and its id alone: not on other stars, nor on the order in which they are asked for.
 */
export function randomStreams(seed: number, purpose: string): (id: bigint) => RandomStream {
  let purposeKey: Words = [seed % 2 ** 32, Math.floor(seed / 2 ** 32)];
  for (let at = 0; at < purpose.length; at++) purposeKey = threefry(purposeKey, [purpose.charCodeAt(at), at]);
  return (id) => {
    const key = threefry(purposeKey, [Number(id & 0xffffffffn), Number(id >> 32n)]);
    let draws = 0;
    return () => {
      const words = threefry(key, [draws++, 0]);
      return ((words[0] >>> 6) * 2 ** 26 + (words[1] >>> 6) + 0.5) / 2 ** 52;
    };
  };
}

export type Vector = [x: number, y: number, z: number];

/** A vector of a given length in an isotropic direction. */
export function randomVector(random: RandomStream, length: number): Vector {
  const cosine = 2 * random() - 1;
  const across = length * Math.sqrt(1 - cosine * cosine);
  const azimuth = 2 * Math.PI * random();
  return [across * Math.cos(azimuth), across * Math.sin(azimuth), length * cosine];
}
