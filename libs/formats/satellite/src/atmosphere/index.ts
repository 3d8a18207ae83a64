export * from './header';
export { datesInName, parseAtmosphereName, type AtmosphereName } from './names';
export * from './read';
