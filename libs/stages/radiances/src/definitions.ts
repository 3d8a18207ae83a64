// What the planner needs of this stage before it has orbits. The rest takes a while to load.
export { variablesOf } from './describe';
export * from './versions';
