export const MAX_DOCUMENT_BYTES = 512 * 1024;
export const MAX_SOURCE_BYTES = 10 * 1024 * 1024;
/** Characters, once a source is read. A table grows, since its column names are repeated on every row. */
export const MAX_SOURCE_TEXT = 16 * 1024 * 1024;
export const MAX_FRONT_MATTER_CHARACTERS = 128 * 1024;
export const MAX_YAML_ALIASES = 50;
export const MAX_NESTING = 16;

export function describeBytes(bytes: number): string {
  return bytes >= 1024 * 1024 ? `${bytes / 1024 / 1024} MiB` : `${Math.round(bytes / 1024)} KiB`;
}
