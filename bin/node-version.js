/* global module, process */
// The syntax is old, so that an old Node gets as far as the message. The package execa sets the lowest version.
var version = process.versions.node.split('.').map(Number);

/** Completes a sentence about this program if Node is too old, and is undefined otherwise. */
module.exports =
  version[0] > 20 || (version[0] === 20 && version[1] >= 5)
    ? undefined
    : 'needs Node 20.5 or later, not v' + process.versions.node + ' (' + process.execPath + ').';
