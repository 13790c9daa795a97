// These are the types of the files that webpack turns into modules. `#wasm` has only types, and is mapped in
// tsconfig.json.

declare module '#instantiate' {
  /** Creates an instance with its own copy of wasm-bindgen's glue, so that instances share no state. */
  export function instantiate(
    module: WebAssembly.Module,
  ): Promise<Omit<typeof import('#wasm'), 'default' | 'initSync'>>;
}

declare module '*.css' {
  const text: string;
  export default text;
}

declare module '#wasm-base64' {
  const text: string;
  export default text;
}

declare module '#manual' {
  /** These are the pages of docs/, in reading order. */
  const pages: { name: string; title: string; html: string }[];
  export default pages;
}

declare module '#about' {
  const about: { version: string; licence: string; notices: string };
  export default about;
}

declare module '#worker' {
  const source: string;
  export default source;
}

declare module '#problems' {
  const problems: {
    id: string;
    title: string;
    /** This is its Hamiltonian or its equations, as MathML. */
    formula: string;
    /** This says what the system is. */
    line: string;
    /** These keys give the run that it opens on, when it is chosen from the menu. */
    opening: Record<string, string>;
    /** These studies have nothing to draw for it. */
    unsuited: string[];
  }[];
  export default problems;
}

declare module '#lessons' {
  /** This maps each lesson's name to its Markdown, in the order of the course. */
  const lessons: Record<string, string>;
  export default lessons;
}

declare module '#course' {
  const course: {
    parts: { title: string; lessons: string[] }[];
    /** This maps the name of each lesson that was merged to the lesson that took it in. */
    formerNames: Record<string, string>;
  };
  export default course;
}

declare module '#experiments' {
  export interface Experiment {
    title: string;
    /** This is one line of Markdown, whose claims the tests check. */
    line: string;
    setup: string;
    /** This names the panel that the thumbnail shows. */
    picture: string;
  }
  const groups: { heading: string; experiments: Experiment[] }[];
  export default groups;
}

declare module '#thumbnails' {
  export interface Thumbnail {
    /** The picture is drawn in the light theme. */
    svg: string;
    /** This maps each of its colours to the one for the dark theme. */
    darkColours: Record<string, string>;
  }
  /** The key is an experiment's title or a lesson's name. */
  const thumbnails: Record<string, Thumbnail>;
  export default thumbnails;
}
