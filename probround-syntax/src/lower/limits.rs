//! Bounds on the interpreter's work, so that any input ends soon. The manual lists them.

/// Expressions evaluated, turns of loops and elements visited.
pub(crate) const STEPS: usize = 3_000_000;
/// Elements of one array, slice or vector.
pub(crate) const ELEMENTS: usize = 100_000;
/// Calls, of functions and closures, that are under way at once.
pub(crate) const CALL_DEPTH: usize = 32;
/// Expressions, patterns and types inside each other, counted through calls. It bounds the stack.
pub(crate) const NESTING: usize = 200;
/// Float comparisons that may end one `while` or `loop`.
pub(crate) const OPEN_EXITS: usize = 1_000;
/// Ways in which float comparisons may decide an integer that is still run once for each.
pub(crate) const ALTERNATIVES: usize = 16;
/// Enums and `bool`s among the inputs that no entry names, and that are read. Each costs a run.
pub(crate) const ENUM_INPUTS: usize = 32;
/// Consts without a value that one refusal lists. Each costs a run.
pub(crate) const MISSING_CONSTS: usize = 32;
/// Tokens that the calls of macros in one function may look at and write.
pub(crate) const MACRO_TOKENS: usize = 200_000;
/// Runs of one function, each with the types that the last one learned.
pub(crate) const RUNS: usize = 12;
