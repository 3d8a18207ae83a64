// Light or dark: the system's, until the address or the button says otherwise.
import { Moon, Sun } from 'lucide-react';
import { useSyncExternalStore } from 'react';

type Theme = 'light' | 'dark';

const KEY = 'nearblue-theme';
const system = matchMedia('(prefers-color-scheme: dark)');
const changes = new EventTarget();
const themeIn = (text: string | null) => (text === 'light' || text === 'dark' ? text : undefined);

let chosen: Theme | undefined =
  themeIn(new URLSearchParams(location.search).get('theme')) ?? themeIn(localStorage.getItem(KEY));
const current = () => chosen ?? (system.matches ? 'dark' : 'light');

function apply(): void {
  document.documentElement.dataset.theme = current();
  changes.dispatchEvent(new Event('change'));
}
system.addEventListener('change', apply);
apply();

function subscribe(listener: () => void) {
  changes.addEventListener('change', listener);
  return () => changes.removeEventListener('change', listener);
}

/** For what is drawn on a canvas. All else follows the style sheet's variables. */
export const useTheme = () => useSyncExternalStore(subscribe, current);

export function ThemeButton() {
  const other = useTheme() === 'dark' ? 'light' : 'dark';
  const label = `Switch to ${other}`;
  const choose = () => {
    chosen = other;
    localStorage.setItem(KEY, other);
    apply();
  };
  return (
    <button type="button" className="plain" aria-label={label} title={label} onClick={choose}>
      {other === 'dark' ? <Moon /> : <Sun />}
    </button>
  );
}
