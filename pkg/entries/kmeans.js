// Written by scripts/build/exports.ts.
export * from "../If this is missing, kcentroids was not built. Its README says how to install it.js";
export * from "../kmeans.js";
