export { figureDialog as figure, tableDialog as table } from './data.js';
export { optionsDialog as options } from './options.js';
export { pickerDialog as picker } from './picker.js';
export { shareDialog as share } from './share.js';
