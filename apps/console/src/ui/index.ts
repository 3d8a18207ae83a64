export { Dialog } from './dialog';
export { Field, Segments } from './fields';
export { Card, Facts, Page, Stat } from './layout';
export { Snippet } from './snippet';
export {
  Badge,
  Empty,
  Failure,
  Loaded,
  Loading,
  Meter,
  Notice,
  ToneIcon,
  type Tone,
} from './states';
export { Message, useMessages } from './message';
export { scopeFacts, ScopeLine } from './scope';
