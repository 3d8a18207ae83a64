import { validateOutput } from './products';

export { isMatchups } from './pairs';
export { validationPage } from './report';
export * from './validate';

export const validationTasks = { validateOutput };
