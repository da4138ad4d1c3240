const COMPOUND_SIGNATURE = [0xd0, 0xcf, 0x11, 0xe0];

const ZIP_SIGNATURES = [
  [0x50, 0x4b, 3, 4],
  [0x50, 0x4b, 5, 6],
  [0x50, 0x4b, 7, 8],
];

function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

/** A ZIP file or an old compound file. `readOffice` reads it, or says what it is. */
export function isOfficeFile(bytes: Uint8Array): boolean {
  return [COMPOUND_SIGNATURE, ...ZIP_SIGNATURES].some((signature) => startsWith(bytes, signature));
}

export function isCompoundFile(bytes: Uint8Array): boolean {
  return startsWith(bytes, COMPOUND_SIGNATURE);
}
