import './typing.mjs';
import './language.mjs';
import './conflicts.mjs';
import './workspace.mjs';
import './server.mjs';
import './panel.mjs';
