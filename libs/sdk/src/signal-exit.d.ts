declare module 'signal-exit' {
  export function unload(): void;
}
