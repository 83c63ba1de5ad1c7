// The JSON that the page gets from Denote. Ranges count characters, not UTF-16 units.

type Extent = [number, number];
type View = "compare" | "step" | "fixpoint";

interface Rule { id: string; text: string; ours: boolean; readings: { says: string }[] }
interface Book { name: string; title: string; keywords: string[]; reads: boolean; rules: Rule[] }
interface Work { lang: string; program: string; input: string }
interface Example extends Work { group: string; title: string }
interface Handout extends Work { view: View; name: string; result: Comparison & Trace & Approximants }
interface PageData { books: Book[]; examples?: Example[]; handout?: Handout }

/** All that a link carries. */
interface Session extends Work { view: View; step: number | null; reveal: Extent | null; line: number | null; vary: string }

interface Problem { kind: string; message: string; line?: number; severity?: string; range?: Extent; notes?: string[] }
interface Stopped { outcome?: string; error?: Problem | null; warnings?: Problem[] }

interface BookResult {
  lang: string; outcome: string; reason?: string; program?: string; values: string[]; meaning: string | null;
  error: Problem | null; infinite: boolean; compared: boolean; encoding: string[];
}
interface Difference {
  line: number; range: Extent; langs: [string, string]; rules: [string, string]; ranges: (Extent | null)[];
  visit: Extent | null; why: string; same_as: number | null;
}
interface Comparison {
  lang: string; input: string; agree: boolean; conclusive: boolean; results: BookResult[]; differences: Difference[]; notes: string[];
}

interface State { store_name: string; store: Record<string, string>; parts: Record<string, string> }
interface Evaluation { depth: number; rule: string; phrase: string; value: string | null }
interface Step {
  kind: "step"; rule: string; range: Extent; clause: string | null; failed: boolean; changes: string[]; state: State;
  expressions: Evaluation[]; revealed?: boolean;
}
interface Fold { kind: "fold"; turns: number; equations: number; range: Extent; state: State | null }
interface Trace { trace: (Step | Fold)[]; outcome: string; meaning: string | null; error: Problem | null }

interface Row {
  start: Record<string, string>; defined_at: number | null; outcome: string; store: Record<string, string | null>; error: string | null;
  answer?: { values: string[]; lengths: number[]; infinite: boolean };
}
interface Approximants { line: number; range: Extent; functional: string; varied: string[]; depth: number; loop_lines: number[]; rows: Row[] }
