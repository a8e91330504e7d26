import './language.mjs';
import './panel.mjs';
