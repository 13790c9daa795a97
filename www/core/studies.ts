import initialise from '#studies';
import { loader } from './engine.js';

/** Everything in `#studies` may be called once this resolves. */
export const loadStudies = loader('studies', initialise);
