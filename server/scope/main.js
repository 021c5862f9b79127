// The server's page holds no recording, and a report's does.

import { element, setBanner } from "./dom.js";
import { LiveSource } from "./live.js";
import { RecordedSource, unpackRecording } from "./recording.js";
import { Scope } from "./scope.js";

const packedRecording = element("recording").textContent;
if (packedRecording) {
  unpackRecording(packedRecording).then(
    (recording) => new RecordedSource(new Scope(), recording).open(),
    (error) => setBanner(`This report cannot be read: ${error}`),
  );
} else {
  new LiveSource(new Scope()).connect();
}
