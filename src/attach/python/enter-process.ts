// The two ways to make a running Python load the agent. Both only leave a request, which its main thread takes up when
// it next runs Python code. Each gives null once the request is made, and else the reason why not.
import { type SpawnOptions, spawn } from 'node:child_process';
import { chownSync, closeSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeError, errorCode } from '../../record/problems.ts';
import { type PythonProcess, readOrEmpty } from './python-process.ts';
import { NO_GDB, NO_SUCH_PROCESS, noPermission, REMOTE_DEBUGGING_OFF } from './refusals.ts';

interface AgentPlace {
  readonly folder: string;
  readonly mark: string;
}

/** JSON's way to write a string is also Python's. */
const literal = JSON.stringify;

/** The text of _logview_entry.py, with that of _logview_join.py inside it. */
function entryCode({ folder, mark }: AgentPlace, script: string): string {
  const textOf = (name: string): string => readFileSync(join(folder, 'python', name), 'utf8');
  const joining = `${textOf('_logview_join.py')}\njoin(${[folder, mark, script].map((text) => literal(text))}, done)`;
  return `${textOf('_logview_entry.py')}\nenter(${literal(joining)}, ${Date.now() / 1000})\n`;
}

/** From Python 3.14. The file `script` must stay until the process has read it, or that prints a traceback. */
export async function enterByRemoteExec(
  target: PythonProcess,
  place: AgentPlace,
  script: string,
): Promise<string | null> {
  const { pid, uid, gid, isInterpreter, executable, version } = target;
  const isRoot = process.getuid?.() === 0;
  writeFileSync(script, entryCode(place, script), { flag: 'wx', mode: 0o600 });
  if (isRoot) chownSync(script, uid, gid);
  // Only the same version can ask. Root does not run, as root, a program that another user has put there.
  const interpreter = isInterpreter ? executable : `python${version}`;
  const user = isRoot && isInterpreter && statSync(executable).uid !== 0 ? { uid, gid } : {};
  const code = 'import sys; sys.remote_exec(int(sys.argv[1]), sys.argv[2])';
  const args = ['-I', '-S', '-c', code, String(pid), script];
  const result = await runToItsEnd(interpreter, args, join(place.folder, 'helper.txt'), { ...user, cwd: '/' });
  if (result === 'missing') return `${interpreter} is needed to enter it, and was not found: put it on the PATH`;
  if (result.succeeded) return null;
  if (/not enabled|disabled|no attribute 'remote_exec'/.test(result.output)) return REMOTE_DEBUGGING_OFF;
  return explainFailure('sys.remote_exec', result.output);
}

/** Before 3.14. It sets no breakpoint, and calls only functions that are safe wherever the program was stopped. */
export async function enterByGdb({ pid }: PythonProcess, place: AgentPlace): Promise<string | null> {
  // PyRun_SimpleString runs in the program's __main__, where no name may be left.
  const code = Buffer.from(`exec(${literal(entryCode(place, ''))}, {})\0`);
  writeFileSync(join(place.folder, 'entry.bin'), code);
  writeFileSync(join(place.folder, 'entry.gdb'), gdbScript(pid, code.length));
  const args = ['-nx', '-batch', '--readnever', '-iex', 'set auto-load off', '-x', 'entry.gdb'];
  const env = { ...process.env, DEBUGINFOD_URLS: '', LC_ALL: 'C', PYTHONHOME: undefined, PYTHONPATH: undefined };
  const result = await runToItsEnd('gdb', args, join(place.folder, 'helper.txt'), { cwd: place.folder, env });
  if (result === 'missing') return NO_GDB;
  if (result.output.includes('request: 0\n')) return null;
  if (result.output.includes('request: not running')) return 'its Python is not running yet, or no longer: try again';
  if (result.output.includes('request: -1')) return 'it has too many calls waiting for its main thread: wake it first';
  if (result.output.includes('extended state'))
    return 'this gdb is too old for this processor: install gdb 14 or later';
  return explainFailure('gdb', result.output);
}

function gdbScript(pid: number, codeBytes: number): string {
  // A gdb that does not know the processor cannot put its registers back, and would find out in the middle of a call.
  const tryRegisters = 'set $xmm0.v2_int64[0] = ~$xmm0.v2_int64[0]\n'.repeat(process.arch === 'x64' ? 2 : 0);
  return `set confirm off
set language c
set auto-solib-add off
set print thread-events off
handle all nostop noprint pass
handle SIGINT nostop noprint pass
attach ${pid}
sharedlibrary /libc[.-]
sharedlibrary /ld-musl
sharedlibrary /libpython
set $add = (int (*)(void *, void *)) &Py_AddPendingCall
set $run = (void *) &PyRun_SimpleString
${tryRegisters}
if ((int (*)(void)) &Py_IsInitialized)()
  set $code = ((long (*)(long, long, int, int, int, long)) &mmap)(0, ${codeBytes}, 3, 0x22, -1, 0)
  restore entry.bin binary $code
  printf "request: %d\\n", $add($run, (void *) $code)
else
  printf "request: not running\\n"
end
detach
`;
}

function explainFailure(tool: string, output: string): string {
  if (/Operation not permitted|Permission denied|PermissionError/.test(output)) return noPermission();
  if (/No such process|ProcessLookupError|exited|zombie/.test(output)) return NO_SUCH_PROCESS;
  const lastLine = output.split('\n').findLast((line) => /^\w/.test(line)) ?? 'no reason given';
  return `${tool} failed (${lastLine}): start it with logview --attach`;
}

/**
 * A gdb that is interrupted in the middle of a call kills its target. So it has a session of its own, which Ctrl-C does
 * not reach, writes to a file, which outlasts logview, and is never timed out.
 */
function runToItsEnd(
  command: string,
  args: readonly string[],
  outputPath: string,
  options: SpawnOptions,
): Promise<{ succeeded: boolean; output: string } | 'missing'> {
  const fd = openSync(outputPath, 'w', 0o600);
  const child = spawn(command, args, { ...options, detached: true, stdio: ['ignore', fd, fd] });
  closeSync(fd);
  return new Promise((resolve) => {
    child.on('error', (error) => {
      resolve(errorCode(error) === 'ENOENT' ? 'missing' : { succeeded: false, output: describeError(error) });
    });
    child.on('exit', (status) => resolve({ succeeded: status === 0, output: readOrEmpty(outputPath) }));
  });
}
