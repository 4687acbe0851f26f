/** One ordered run of bytes: a file, stdin, one stream of a command, one client. Compared by identity. */
export interface Source {
  /** What a record's `source` says: the path as given, `stdin`, `stdout`, `stderr` or `tcp://HOST:PORT`. */
  readonly name: string;
  /** The service that it belongs to, which has a branch of the logger tree. */
  readonly service?: string;
  /** What marks its rows, when there are several sources to tell apart. */
  readonly label?: string;
  /** The length of the longest label beside it, where that is known from the start. */
  readonly labelWidth?: number;
  /** A file's last change, in milliseconds since 1970. A stream has none: its clock is now. */
  readonly modifiedAt?: number;
  /** An ASCII-compatible encoding from `--encoding`. Without one, text is UTF-8, or Windows-1252 where it is not valid. */
  readonly encoding?: string;
  /** The number of the first line handed over, when reading starts inside the source. */
  readonly firstLine?: number;
  /**
   * For an attached program: the format string of the call that made the record at this line, in printf's style.
   * Null when the call had no arguments.
   */
  readonly formatOf?: (line: number) => string | null;
  /**
   * Reads bytes again, counted from the first byte handed over; plain files only. The file may have changed since,
   * so the result may be short or different, and the caller must check it.
   */
  readonly reread?: (offset: number, length: number) => Buffer;
}
