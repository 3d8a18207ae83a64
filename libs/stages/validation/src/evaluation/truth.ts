// A truth as the columns of a table.
import { numberColumn, numbersIn, type Frame } from '@nearblue/insitu';
import { columnsOf, truthOf, type Learner, type Truth } from '@nearblue/models/learning';
import { isBand } from '@nearblue/sensors';

/** OLCI's 400 nm is both an input and a target, which in matchups are different measurements. */
const namesOf = ({ targets, inputs }: Learner) => [
  ...targets,
  ...inputs.map((name) => (targets.includes(name) ? `sat_${name}` : name)),
];

export function truthColumns(truth: Truth, learner: Learner): Frame {
  const columns = columnsOf(truth);
  return namesOf(learner).map((name, c) =>
    numberColumn(name, columns[c], isBand(name.replace('sat_', '')) ? 'sr-1' : learner.units),
  );
}

export const truthIn = (frame: Frame, learner: Learner) =>
  truthOf(
    namesOf(learner).map((name) => new Float32Array(numbersIn(frame, name))),
    learner.targets.length,
  );
