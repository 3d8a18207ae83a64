// The library's public types.
import type { Progress } from './caller';
import type { Results } from './handlers';
import type { GlobalOptions, Inputs } from './schemas';

/** A command's name, such as `reprocess` or `models list`. */
export type OperationName = keyof Results;

export interface CallOptions {
  /** Cancels the call, which then rejects with a `CancelledError`. */
  signal?: AbortSignal;
  /** Called when a run starts, and about twice a second while it goes on. */
  onProgress?: (progress: Progress) => void;
  /** Takes the notes and warnings that the command writes to stderr. */
  onMessage?: (message: string) => void;
}

/** What holds for every call on a store, unless the call gives its own. */
export type StoreOptions = Omit<GlobalOptions, 'store'> & Pick<CallOptions, 'onMessage'>;

/** A command's flags and arguments, in camel case. */
export type Options<Name extends OperationName> = Inputs[Name] & StoreOptions & CallOptions;

/** What the command's `--json` prints. */
export type Result<Name extends OperationName> = Results[Name];

export type Method<Name extends OperationName, More = unknown> =
  Partial<Inputs[Name]> extends Inputs[Name]
    ? (options?: Options<Name> & More) => Promise<Result<Name>>
    : (options: Options<Name> & More) => Promise<Result<Name>>;

/** A table by its columns, named as in a file: `Rrs_443`, and if they are known `sza`, `time`, `lat` and `lon`. */
export type Spectra = Readonly<
  Record<string, ArrayLike<number | string | Date | null | undefined>>
>;

export type RetrieveOptions = Omit<
  Options<'retrieve'>,
  'file' | 'out' | 'sheet' | 'flags' | 'allowFlags'
> & {
  spectra: Spectra;
};

/** The command's result columns, with a value for each spectrum. One that cannot be retrieved is NaN. */
export type Retrieved = Record<string, number[]> & {
  /** The sum of the `FLAGS` that apply. */
  flags: number[];
  retrieval_sensor: string[];
  retrieval_note: string[];
};

export interface Retrieve<More = unknown> {
  /** Products for spectra in memory. */
  (options: RetrieveOptions & More): Promise<Retrieved>;
  /** Products for a file, which are written to `out`. */
  (options: Options<'retrieve'> & More): Promise<Result<'retrieve'>>;
}

type Methods<Group extends string> = {
  readonly [
    Name in OperationName as Name extends `${Group} ${infer Verb}` ? Verb : never
  ]: Method<Name>;
};

type OwnMethods = {
  readonly [Name in Exclude<OperationName, `${string} ${string}` | 'retrieve'>]: Method<Name>;
};

/** A store, with a method for each command. */
export interface Store extends OwnMethods {
  /** Its folder in full, or its `s3://` address. */
  readonly location: string;
  readonly retrieve: Retrieve;
  readonly models: Methods<'models'>;
  readonly runs: Methods<'runs'>;
  readonly schedule: Methods<'schedule'>;
  /** Cancels the calls that are under way, and waits for them to end. */
  close(): Promise<void>;
}

/** For the functions that need no store, but take their models from one or put their report in it. */
export type WithStore = Pick<GlobalOptions, 'store'>;
