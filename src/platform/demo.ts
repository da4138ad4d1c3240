export const DEMO_BRAND = "fernhill";

/** The fictional example that a first start loads from examples/. */
export const DEMO_DOCUMENTS = [
  { kind: "brief", id: "mara-okafor", file: "operator.brief.md" },
  { kind: "brief", id: DEMO_BRAND, file: "brand.brief.md" },
  { kind: "audience", id: DEMO_BRAND, file: "AUDIENCE.md" },
] as const;
