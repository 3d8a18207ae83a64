// The time and memory of a process and all its descendants, from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs';

/** The unit of /proc's times, which Linux fixes whatever its own clock is. */
const TICKS_PER_SECOND = 100;

/** Undefined once the process has ended. */
function readProcess(pid: number) {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    // The fields after the name, which may hold spaces. See proc_pid_stat(5).
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const resident = /^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
    return {
      parent: Number(fields[1]),
      cpuSeconds: (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND,
      bytes: Number(resident?.[1] ?? 0) * 1024,
    };
  } catch {
    return undefined;
  }
}

/**
 * Gives a function that looks at the tree, and returns its totals so far. A process stays in the
 * tree once it is seen, even if it is detached. Pages that two processes share count twice.
 */
export function watchTree(root: number): () => { cpuSeconds: number; peakBytes: number } {
  const cpuSecondsOf = new Map([[root, 0]]);
  const seen = new Set<number>();
  let peakBytes = 0;
  return () => {
    for (const pid of readdirSync('/proc')
      .map(Number)
      .filter(Boolean)
      .sort((a, b) => a - b)) {
      if (seen.has(pid)) continue;
      seen.add(pid);
      if (cpuSecondsOf.has(readProcess(pid)?.parent ?? 0)) cpuSecondsOf.set(pid, 0);
    }
    let bytes = 0;
    for (const pid of cpuSecondsOf.keys()) {
      const now = readProcess(pid);
      if (now) cpuSecondsOf.set(pid, now.cpuSeconds);
      bytes += now?.bytes ?? 0;
    }
    peakBytes = Math.max(peakBytes, bytes);
    return { cpuSeconds: [...cpuSecondsOf.values()].reduce((sum, own) => sum + own), peakBytes };
  };
}
