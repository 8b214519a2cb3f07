/** One of Node's own modules, or nothing in a browser. Unlike an import, this is invisible to bundlers. */
export function nodeModule<Module>(name: string): Module | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(id: string): unknown } };
  return process?.getBuiltinModule?.(`node:${name}`) as Module | undefined;
}
