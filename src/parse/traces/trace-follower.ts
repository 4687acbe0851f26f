import {
  AMONG_FRAMES,
  AMONG_GO_FRAMES,
  AMONG_RUST_FRAMES,
  ERROR_LINE,
  FRAME,
  GO_HEADER,
  GO_LOCATION,
  PYTHON_CHAIN_LINK,
  PYTHON_ERROR_LINE,
  PYTHON_FRAME,
  PYTHON_HEADER,
  PYTHON_STACK_HEADER,
  PYTHON_TOP_LEVEL_FRAME,
  RUST_HEADER,
} from './trace-lines.ts';

type Place =
  | 'outside'
  /** Below the first line of a crash report, or a link in a chain: a trace is about to start. */
  | 'announced'
  | 'python frames'
  /** Below a Python error's line, where the chain may go on. */
  | 'python error'
  | 'frames'
  /** Inside the braces in which Node prints an error's properties. */
  | 'properties'
  | 'go frames'
  | 'rust frames';

const INSIDE_PYTHON_FRAMES = /^(?:[\s│╰└╭|+]|> File )/;

/** Follows a stack trace line by line, to tell which lines are surely part of it. */
export class TraceFollower {
  private place: Place = 'outside';
  private awaitsFirstFrame = false;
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

  announce(): void {
    this.place = 'announced';
  }

  /** Whether a line that is not blank goes on with the trace. */
  follows(text: string): boolean {
    switch (this.place) {
      case 'outside':
        return false;
      case 'announced':
        return this.enters(text) || ERROR_LINE.test(text) || /^\[signal |^\tpanic: |^Stack trace:$/.test(text);
      case 'python frames':
        return this.followsPythonFrames(text);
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
        return AMONG_RUST_FRAMES.test(text);
    }
  }

  /** Whether the line can only be from a trace, which is then followed from here. */
  enters(text: string): boolean {
    if (PYTHON_HEADER.test(text)) {
      this.place = 'python frames';
      this.awaitsFirstFrame = true;
    } else if (PYTHON_STACK_HEADER.test(text) || PYTHON_FRAME.test(text)) this.place = 'python frames';
    else if (FRAME.test(text)) this.place = text.endsWith('{') ? 'properties' : 'frames';
    else if (GO_HEADER.test(text) || GO_LOCATION.test(text)) this.place = 'go frames';
    else if (RUST_HEADER.test(text) || /^note: .*RUST_BACKTRACE/.test(text)) this.place = 'rust frames';
    else return this.linksChain(text);
    return true;
  }

  private linksChain(text: string): boolean {
    if (!PYTHON_CHAIN_LINK.test(text)) return false;
    this.place = 'announced';
    return true;
  }

  private followsPythonFrames(text: string): boolean {
    if (INSIDE_PYTHON_FRAMES.test(text)) {
      if (this.awaitsFirstFrame && PYTHON_FRAME.test(text)) {
        this.awaitsFirstFrame = false;
        this.reachedTopLevel ||= PYTHON_TOP_LEVEL_FRAME.test(text);
      } else if (PYTHON_HEADER.test(text)) this.awaitsFirstFrame = true;
      return true;
    }
    if (this.linksChain(text)) return true;
    if (!PYTHON_ERROR_LINE.test(text)) return false;
    this.place = 'python error';
    return true;
  }
}
