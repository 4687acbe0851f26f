/**
 * Writes a value at HANDED_OVER as it is to be shown. Returns the length, or -1 to leave the record to the host.
 * `fractionAt` is -1 for all but a time.
 */
export declare function render(renderer: i32, start: i32, end: i32, fractionAt: i32): i32;
