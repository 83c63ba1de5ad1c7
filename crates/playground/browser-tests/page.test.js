// All the browser tests, in one process so that they share one browser.

import "./views.js";
import "./equations.js";
import "./editing.js";
import "./links.js";
import "./layout.js";
import "./handouts.js";
import "./engines.js";
