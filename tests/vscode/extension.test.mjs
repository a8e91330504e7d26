import './typing.mjs';
import './conflicts.mjs';
import './language.mjs';
import './workspace.mjs';
import './server.mjs';
import './panel.mjs';
