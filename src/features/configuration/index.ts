// Edits a project's configuration.
import { projectInfo } from '../checking/index.js';
import type { Handlers, Services } from '../request.js';
import { addFile } from './add-file.js';
import type { requests } from './requests.js';

export { requests } from './requests.js';

export function handlers({ workspace }: Services): Handlers<typeof requests> {
  return {
    addFile: (params) => {
      addFile(params, workspace.files());
      return projectInfo(workspace.open(params).project);
    },
  };
}
