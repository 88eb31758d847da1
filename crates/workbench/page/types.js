// The shapes of the server's answers. Counts are strings, since they can be huge or infinite.

/**
 * @typedef {object} Diagnostic
 * @property {boolean} error
 * @property {string} message
 * @property {string | null} help
 * @property {string} file
 * @property {number} line From 1.
 * @property {number} column From 1, in code points.
 * @property {number} length In code points.
 */

/**
 * @typedef {object} Status
 * @property {boolean} loaded Whether the text in the editor loaded.
 * @property {string} [version] After a save, names the text that was saved.
 * @property {boolean} running Whether any version has.
 * @property {Diagnostic[]} diagnostics
 * @property {string | null} error A fault that has no place.
 */

/**
 * @typedef {object} Project
 * @property {{ name: string, text: string, saved: boolean, version: string, builtin: boolean }[]} files
 * @property {Status} status
 */

/** @typedef {{ category: string, file: string | null, line: number | null, guessed: boolean }} TreeNode */

/**
 * @typedef {object} Reading
 * @property {number} cost
 * @property {boolean} optimal
 * @property {string} brackets
 * @property {string} latex
 * @property {string} tree As SVG.
 * @property {string} matrix As SVG.
 * @property {TreeNode[]} nodes In preorder.
 */

/** @typedef {{ text: string, yes: string, no: string }} Question */

/**
 * @typedef {object} Parse
 * @property {string} total
 * @property {string} count How many readings the answers leave.
 * @property {string[]} unknown
 * @property {{ kind: string, message: string } | null} failure
 * @property {Reading | null} reading
 * @property {Question[]} questions
 */

/** @typedef {{ message: string, file: string | null, line: number | null }} Note */
/** @typedef {{ summary: string, reasons: { kind: string, message: string, notes: Note[] }[] }} Explanation */

/**
 * @typedef {object} Row Some first daughters of a rule.
 * @property {string} mother
 * @property {number} start
 * @property {[string, number][]} daughters Each daughter, and where she ends.
 * @property {string[]} next What it waits for.
 * @property {boolean} packs
 * @property {string} rule As `file:line`.
 */

/** @typedef {{ shifts: string[], reduces: Row[], dropped: Row[], stack: Row[], omitted: number }} Step */
/** @typedef {{ words: string[], steps: Step[], accepts: boolean }} Trace */

/** @typedef {{ sentence: string, reading?: number, answers?: [number, boolean][], tree?: boolean }} Query */

/**
 * @typedef {object} Routes The request and the answer of each route.
 * @property {[undefined, Project]} grammar
 * @property {[{ file: number, text: string }, Status]} edit
 * @property {[{ file: number, text: string, version?: string }, Status]} save
 * @property {[{ file: number }, Project]} revert
 * @property {[Query, Parse]} parse
 * @property {[Query, Explanation]} explain
 * @property {[Query, Trace]} stack
 * @property {[Query, { svg: string }]} forest
 */

export {};
