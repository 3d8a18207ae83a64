import { useId, useLayoutEffect, useRef, type ReactNode } from 'react';

/** Open for as long as it is rendered. The browser keeps the keyboard inside it, and Escape closes it. */
export function Dialog(props: {
  title: string;
  onClose: () => void;
  /** The button that confirms. */
  action?: ReactNode;
  children: ReactNode;
}) {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} aria-labelledby={titleId} onCancel={props.onClose}>
      <h2 id={titleId}>{props.title}</h2>
      <div className="stack" tabIndex={0}>
        {props.children}
      </div>
      <div className="row end">
        <button type="button" onClick={props.onClose}>
          Close
        </button>
        {props.action}
      </div>
    </dialog>
  );
}
