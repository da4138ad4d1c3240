// Wrangler bundles these as text: see the rules in wrangler.toml.
declare module "*.css" {
  const text: string;
  export default text;
}
declare module "*.svg" {
  const text: string;
  export default text;
}
declare module "*.client.js" {
  const text: string;
  export default text;
}
declare module "*.wasm" {
  const compiled: WebAssembly.Module;
  export default compiled;
}
