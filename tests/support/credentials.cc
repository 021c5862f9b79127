#include "radartrack/tests/support/credentials.h"

#include <stdexcept>

#include "radartrack/tests/support/process.h"

namespace radartrack::test {

Credentials MakeCredentials(const ScratchFolder& folder, const std::string& name) {
  Credentials files{folder.Path(name + ".pem"), folder.Path(name + ".key")};
  const Outcome outcome =
      Process({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
               "-nodes", "-subj", "/CN=" + name, "-addext", "subjectAltName=IP:127.0.0.1",
               "-keyout", files.key, "-out", files.certificate})
          .Wait();
  if (outcome.exit_code != 0) throw std::runtime_error("openssl failed: " + outcome.errors);
  return files;
}

}  // namespace radartrack::test
