/** An integer of the API. One that a double cannot hold is kept as its digits. */
export type Integer = number | string;
export type Label = number | string;
export type Goal = "cover" | "packing";
export type Noun = "clique" | "colour" | "letter";
export type Point = [number, number];

export interface GraphSize {
  vertices: number;
  edges: number;
}

/** An option that would settle a doubt. It has no value where the user must choose one. */
export interface Remedy {
  purpose: string;
  option: string;
  value?: string;
}

/** An error or a warning, in its parts. */
export interface Diagnostic {
  code: string;
  place?: { within?: string[]; option?: string; path?: string; line?: number; row?: number };
  cause: string;
  remedies?: Remedy[];
}

/** What an earlier release stored has its warnings as text only. */
export interface Warned {
  warnings: string[];
  diagnostics?: Diagnostic[];
}

/** How a file was read. */
export interface Input {
  format?: string;
  member?: string;
  sheet?: string;
  encoding?: string;
  header?: boolean;
  /** Headings, or else numbers from 1. */
  columns?: Label[];
  two_mode?: boolean;
  first_edges?: Label[][];
  notes?: string[];
}

export interface Preview extends Warned {
  rows: string[][];
  sheets: string[];
  input: Input | null;
  graph: GraphSize | null;
  question: "cover" | "colouring" | "letters";
  refusal: Diagnostic | null;
}

export interface Job extends Warned {
  id: string;
  state: "queued" | "running" | "succeeded" | "failed" | "cancelled";
  queue_position: number | null;
  problem: Goal;
  name: string | null;
  options: Record<string, string | number | boolean | null>;
  graph: GraphSize;
  input?: Input | null;
  created_at: string;
  started_at: string | null;
  progress: { phase: string; value: Integer | null; bound: Integer | null };
  error?: { detail: string; diagnostic?: Diagnostic };
}

export interface GroupLetters {
  group: Label;
  letters: string[];
}

interface Claims extends Warned {
  /** What was made of a table of p-values. */
  comparisons?: { alpha: number; column: string | null; ordered_by: string | null; letters: GroupLetters[] | null };
  problem: Goal;
  t: number;
  stopped_by: string | null;
  value: Integer;
  bound: Integer;
  certified_bound: Integer;
  methods: string[];
  graph: GraphSize;
  input?: Input | null;
  seconds: number;
}

export interface Result extends Claims {
  cover: { cost: Integer; cliques: { vertices: Label[]; multiplicity: Integer }[] };
  packing: { value: Integer; cliques: Label[][] };
  proof: { parts: { refutation?: object }[] } | null;
  /** The cliques' letters, once the page has put a letter display in the cover's place. */
  letters?: string[];
}

/** A result without its long lists. */
export interface Summary extends Claims {
  cost: Integer;
  distinctCliques: number;
  packingValue: Integer;
  packed: number;
  hasProof: boolean;
  hasRefutation: boolean;
  /** Whether the cliques are the colours of the drawn graph, and the packing is a clique of it. */
  isColouring: boolean;
  /** What a clique is called. */
  noun: Noun;
  /** Each size that a clique has, and how many have it, smallest first. */
  sizes: [number, number][];
}

export interface Graph {
  vertices: Label[];
  edges: [number, number][];
}

/** The least and the most vertices. */
export type Sizes = [number, number];

/** Which cliques the table lists. */
export interface Filter {
  vertex?: number;
  sizes?: Sizes;
}

export interface Vertex {
  id: number;
  label: string;
}

export interface Row {
  id: number;
  name: string;
  colour: number;
  size: number;
  multiplicity: Integer;
  /** Its first vertices, if it has very many. */
  vertices: (Vertex & { packed: boolean })[];
}

export interface Page {
  rows: Row[];
  start: number;
  total: number;
}

/** What the user wants a picture of. */
export interface Focus {
  isWhole: boolean;
  /** Whether a neighbourhood may hold more than is easy to read. */
  isRoomy?: boolean;
  vertex?: number;
  clique?: number;
}

/** What a neighbourhood lies around, and how much there is in all. A vertex at the centre is the scene's first. */
export type Centre =
  | { kind: "vertex"; isSample: boolean; neighbours?: number; cliques: number[] }
  | { kind: "clique"; name: string; size: number; shown: number; touching: number }
  | { kind: "bound"; size: number; shown: number };

/** What one picture shows. Edges, cliques and the packing hold positions in `vertices`. */
export interface Scene {
  vertices: Vertex[];
  edges: [number, number][];
  cliques: { id: number; name: string; colour: number; size: number; members: number[] }[];
  packing: number[][];
  isColouring: boolean;
  noun: Noun;
  showsEdges: boolean;
  /** Whether a neighbourhood leaves something out for want of room. */
  isCut: boolean;
  /** None for the whole graph. */
  centre: Centre | undefined;
}
