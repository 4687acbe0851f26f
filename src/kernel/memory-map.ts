// The kernel's memory, and the records in it. Both TypeScript and AssemblyScript compile this file.

const KIB = 1024;
/** A vector may be read or written this far past the end of anything. */
const SLACK = 64;

export const INPUT_BYTES = 1024 * KIB;
export const TRIE_BYTES = 1024 * KIB;
export const MEMO_BYTES = 2048 * KIB;
/** The most records of one call, and the most pieces of one pattern. */
export const MOST_RECORDS_A_CALL = 8192;
export const MOST_PIECES = 512;
export const MOST_KEY_BYTES = 1024;
export const MOST_ANSWER_BYTES = 16 * KIB;
/** A longer record is not painted, and no value may grow more than this many times. So a row has a bound. */
export const MOST_PAINTED_BYTES = 4 * KIB;
export const MOST_GROWTH = 16;
/** Painting pauses once it has written this much. */
export const OUTPUT_PAUSE_BYTES = 60 * KIB;

// The regions, in order. Nothing is at address 0, which therefore means "none".
/** For each piece of the pattern being matched: its node, and where it starts. */
export const PATH = KIB;
export const BOUNDS = PATH + 4 * MOST_PIECES + SLACK;
/** The last piece, however many there are. */
export const LAST_PIECE = -1;
export const KEY = BOUNDS + 4 * MOST_PIECES + SLACK;
/** The digits of the value being painted. */
export const DIGITS = KEY + MOST_PAINTED_BYTES + SLACK;
/** Where the host puts an answer to be learnt, or a value that it has rendered. */
export const HANDED_OVER = DIGITS + MOST_PAINTED_BYTES + SLACK;
export const OUTPUT = HANDED_OVER + (MOST_GROWTH + 1) * MOST_PAINTED_BYTES;
export const LINES = OUTPUT + INPUT_BYTES + SLACK;
export const STARTS = LINES + 8 * MOST_RECORDS_A_CALL;
export const LOGGERS = STARTS + 4 * MOST_RECORDS_A_CALL + SLACK;
export const LEVELS = LOGGERS + 4 * MOST_RECORDS_A_CALL;
export const SHAPES = LEVELS + 2 * MOST_RECORDS_A_CALL;
export const FLAGS = SHAPES + 2 * MOST_RECORDS_A_CALL;
export const INPUT = FLAGS + MOST_RECORDS_A_CALL;
export const TRIE = INPUT + INPUT_BYTES + SLACK;
export const ANSWERS = TRIE + TRIE_BYTES;
export const RENDERINGS = ANSWERS + MEMO_BYTES;
export const MEMORY_BYTES = RENDERINGS + MEMO_BYTES;

// A node of the trie is one piece of a pattern.
export const NODE_OP = 0;
export const NODE_CHILD = 4;
export const NODE_SIBLING = 8;
export const NODE_ARG = 12;
export const NODE_DATA = 16;

/** `arg` bytes. For each 16, the data has their lowest values, then how much higher each may be. */
export const OP_FIXED = 0;
/** At least `arg` bytes of the set in the data, and as many as there are. */
export const OP_RUN = 1;
/** The same, but a backslash takes the next byte with it. */
export const OP_ESCAPED_RUN = 2;
/** Finds the answer for the family `arg` and the bytes of some pieces. The data lists their places, then -1. */
export const OP_LOOK_UP = 3;
/** The line's end. With `arg` 1, the line must not end in the eight bytes of the data. */
export const OP_END = 4;

/** A set of bytes: for each low half, one bit for each high half in ASCII. Then 16 times 255 if it has all others. */
export const SET_BYTES = 32;

// The answer for a line that is scanned.
export const HEAD_LOGGER = 0;
/** The patterns of the lines that may continue the record, if any. */
export const HEAD_BELOW = 4;
export const HEAD_LEVEL = 8;
export const HEAD_SHAPE = 10;
export const HEAD_FLAGS = 12;
/** Whether the record may end with this line. */
export const HEAD_MAY_END = 13;
export const HEAD_BYTES = 16;

// The answer for a line that is painted is a list of strokes.
export const STROKE_OP = 0;
/** The pieces that it paints: from this one up to, but without, the next. */
export const STROKE_FROM = 4;
export const STROKE_TO = 8;
export const STROKE_ARG = 12;
export const STROKE_DATA = 16;

export const STROKE_STOP = 0;
/** The `arg` bytes of the data. */
export const STROKE_TEXT = 1;
/** A value as it stands if all of it is in the set in the data, else as the host's renderer `arg` writes it. */
export const STROKE_VALUE = 2;
/** A time, as the renderer `arg` writes it. The data's one byte says where its fraction of a second starts. */
export const STROKE_TIME = 3;
