// Files that webpack turns into modules. `#wasm` and `#studies` are mapped in tsconfig.json.

declare module '*.css' {
  const text: string;
  export default text;
}

declare module '#wasm-base64' {
  const text: string;
  export default text;
}

declare module '#worker' {
  const source: string;
  export default source;
}

declare module '#problems' {
  /** Each with its Hamiltonian as MathML. */
  const problems: { id: string; title: string; formula: string }[];
  export default problems;
}

declare module '#lessons' {
  /** Markdown by name, in the order of the course. */
  const lessons: Record<string, string>;
  export default lessons;
}
