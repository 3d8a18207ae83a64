export * from './header';
export { datesInName, parseAtmosphereName } from './names';
export * from './read';
