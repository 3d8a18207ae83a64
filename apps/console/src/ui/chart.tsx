// A plot that fills its width, with type and margins that follow the screen's size.
import { plot, type PlotOptions } from '@observablehq/plot';
import { useLayoutEffect, useRef } from 'react';

/** From the size of a rem, in pixels. */
export type Drawing = (rem: number) => PlotOptions;

/** In less, the margins leave no room. */
const LEAST_HEIGHT_REM = 5;

export const COLOURS = { own: 'var(--own)', other: 'var(--other)' };

/** `label` says in words what it shows. `ratio` is its height over its width, unless a style sheet gives a height. */
export function Chart({ label, ratio, draw }: { label: string; ratio?: number; draw: Drawing }) {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = holder.current;
    if (!element) return;
    const observer = new ResizeObserver(() => {
      const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
      const { clientWidth: width, clientHeight: height } = element;
      if (height < LEAST_HEIGHT_REM * rem) return;
      element.replaceChildren(
        plot({
          ...{ width, height },
          ...{ marginLeft: 4.2 * rem, marginBottom: 3 * rem, marginTop: rem / 2, marginRight: rem },
          style: { fontSize: '0.8rem', fontFamily: 'inherit' },
          ...draw(rem),
        }),
      );
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [draw]);
  return (
    <div role="img" aria-label={label}>
      <div ref={holder} className="chart" style={{ aspectRatio: ratio && 1 / ratio }} aria-hidden />
    </div>
  );
}
