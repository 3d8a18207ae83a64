export * from './header';
export { datesInName, monthOf, parseAtmosphereName, type AtmosphereName } from './names';
export * from './read';
