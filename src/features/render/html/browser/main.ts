// The script of every page. Without it, the pages lack only search, the types of names, and their memory of folds.
import { setUpFolds } from './folds.js';
import { setUpHover } from './hover.js';
import { setUpSearch } from './search.js';

const box = document.querySelector('[role=search]') as HTMLElement;
setUpSearch(box, box.querySelector('input') as HTMLInputElement);
setUpHover(document.querySelector('main') as HTMLElement);
setUpFolds();
