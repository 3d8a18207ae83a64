import { attenuation } from './attenuation';
import { uvReflectance } from './uv-reflectance';

/** What is retrieved when `--products` is left out. Maps also get their composite. */
export const DEFAULT_PRODUCTS = [uvReflectance.name, attenuation.name];

/** The one that examples name, and that the console's map opens with. */
export const MAIN_PRODUCT = attenuation.name;
