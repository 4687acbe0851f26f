import {
  AMONG_FRAMES,
  AMONG_GO_FRAMES,
  AMONG_RUST_FRAMES,
  BOXED_FRAME,
  ERROR_LINE,
  FRAME,
  GO_HEADER,
  GO_LOCATION,
  NODE_HEAP_REPORT,
  PYTHON_CHAIN_LINK,
  PYTHON_ERROR_LINE,
  PYTHON_FRAME,
  PYTHON_HEADER,
  PYTHON_REMOTE_HEADER,
  PYTHON_STACK_HEADER,
  PYTHON_TOP_LEVEL_FRAME,
  RUST_HEADER,
  RUST_NOTE,
  SYNTAX_ERROR_LINE,
} from './trace-lines.ts';

type Place =
  | 'outside'
  /** Below the first line of a crash report, or a link in a chain: a trace is about to start. */
  | 'announced'
  | 'python frames'
  | 'python box'
  | 'python group'
  /** Frames that no error need follow: those of `stack_info`, or of a traceback whose header was not seen. */
  | 'python stack'
  /** Below a Python error's line, where the chain may go on. */
  | 'python error'
  | 'frames'
  /** Inside the braces in which Node prints an error's properties. */
  | 'properties'
  | 'go frames'
  | 'rust frames';

/** The lines at which `enters` says yes. */
export const TRACE_ENTRY_LINES: readonly RegExp[] = [
  PYTHON_HEADER,
  PYTHON_REMOTE_HEADER,
  PYTHON_STACK_HEADER,
  PYTHON_FRAME,
  PYTHON_CHAIN_LINK,
  FRAME,
  GO_HEADER,
  GO_LOCATION,
  RUST_HEADER,
  RUST_NOTE,
];

/** Follows a stack trace line by line, to tell which lines are surely part of it. */
export class TraceFollower {
  private place: Place = 'outside';
  private awaitsFirstFrame = false;
  private isBelowFrame = false;
  /** Whether a Python traceback in this chain begins at the top level of a program. */
  reachedTopLevel = false;

  get isInside(): boolean {
    return this.place !== 'outside';
  }

  leave(): void {
    this.place = 'outside';
    this.awaitsFirstFrame = false;
    this.reachedTopLevel = false;
  }

  /** Follows a crash report from the line that proved it to be one. */
  startAt(text: string): void {
    if (!this.enters(text)) this.place = SYNTAX_ERROR_LINE.test(text) ? 'python error' : 'announced';
  }

  /** Whether a line that is not blank goes on with the trace. */
  follows(text: string): boolean {
    switch (this.place) {
      case 'outside':
        return false;
      case 'announced':
        return (
          this.enters(text) ||
          ERROR_LINE.test(text) ||
          NODE_HEAP_REPORT.test(text) ||
          /^"""$|^\[signal |^\tpanic: |^Stack trace:$|^(?:future|task|handle|protocol|transport): </.test(text)
        );
      case 'python frames':
        return /^(?:\s|> File )/.test(text) ? this.noteFrame(text) : this.endsTraceback(text);
      case 'python box':
        return /^ *[│╰└|+]/.test(text) ? this.noteFrame(text) : this.endsTraceback(text.trimStart());
      case 'python group':
        return /^ +[|+]/.test(text) ? this.noteFrame(text) : this.linksChain(text);
      case 'python stack':
        return this.followsStack(text);
      case 'python error':
        return this.linksChain(text);
      case 'frames':
        return FRAME.test(text) ? this.enters(text) : AMONG_FRAMES.test(text);
      case 'properties':
        if (text[0] === '}') this.place = 'frames';
        return /^[\s}]/.test(text);
      case 'go frames':
        return AMONG_GO_FRAMES.test(text) || GO_HEADER.test(text);
      case 'rust frames':
        return AMONG_RUST_FRAMES.test(text) || RUST_NOTE.test(text);
    }
  }

  /** Whether the line can only be from a trace, which is then followed from here. */
  enters(text: string): boolean {
    if (PYTHON_HEADER.test(text)) {
      this.place = text.includes('Group') ? 'python group' : /[─-]/.test(text) ? 'python box' : 'python frames';
      this.awaitsFirstFrame = true;
    } else if (PYTHON_STACK_HEADER.test(text) || PYTHON_FRAME.test(text)) {
      this.place = 'python stack';
      this.isBelowFrame = PYTHON_FRAME.test(text);
    } else if (FRAME.test(text)) this.place = text.endsWith('{') ? 'properties' : 'frames';
    else if (GO_HEADER.test(text) || GO_LOCATION.test(text)) this.place = 'go frames';
    else if (RUST_HEADER.test(text) || RUST_NOTE.test(text)) this.place = 'rust frames';
    else return this.linksChain(text);
    return true;
  }

  private linksChain(text: string): boolean {
    if (!PYTHON_CHAIN_LINK.test(text) && !PYTHON_REMOTE_HEADER.test(text)) return false;
    this.place = 'announced';
    return true;
  }

  private noteFrame(text: string): true {
    if (this.awaitsFirstFrame && (PYTHON_FRAME.test(text) || BOXED_FRAME.test(text))) {
      this.awaitsFirstFrame = false;
      this.reachedTopLevel ||= PYTHON_TOP_LEVEL_FRAME.test(text);
    }
    return true;
  }

  private endsTraceback(text: string): boolean {
    if (!PYTHON_ERROR_LINE.test(text)) return this.linksChain(text);
    this.place = 'python error';
    return true;
  }

  private followsStack(text: string): boolean {
    const isSource = this.isBelowFrame && text.startsWith('    ');
    this.isBelowFrame = PYTHON_FRAME.test(text);
    return isSource || this.isBelowFrame || (ERROR_LINE.test(text) && this.endsTraceback(text));
  }
}
