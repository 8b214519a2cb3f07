// What www/build.ts puts into the bundle.

declare module "*.csv" {
  const text: string;
  export default text;
}

declare module "*.css" {
  const text: string;
  export default text;
}

declare module "*.woff2" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

/** The bundle of www/work/worker.ts. */
declare const WORKER_SOURCE: string;
