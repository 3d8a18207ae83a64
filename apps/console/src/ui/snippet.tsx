import { Check, Copy } from 'lucide-react';
import { useRef, useState } from 'react';

/** Code to take away. */
export function Snippet({ label, children }: { label: string; children: string }) {
  const code = useRef<HTMLElement>(null);
  const [copied, setCopied] = useState<string>();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(children);
      setCopied(children);
    } catch {
      // Plain HTTP from another machine has no clipboard.
      if (code.current) getSelection()?.selectAllChildren(code.current);
    }
  };
  return (
    <div className="snippet">
      <pre>
        <code ref={code}>{children}</code>
      </pre>
      <button
        type="button"
        className="plain"
        aria-label={`Copy ${label}`}
        onClick={() => void copy()}
      >
        {copied === children ? <Check /> : <Copy />}
      </button>
    </div>
  );
}
