# cmake -DOUTPUT=page.cc -P embed.cmake
#
# Joins this folder's HTML, style sheet and modules into one document, and writes it as C++. The
# modules become one, so their top-level names must differ and each import must fit on one line.
cmake_minimum_required(VERSION 3.25)

# Appends the module `name` to SCRIPT, after the modules that it imports.
function(append_module name)
  if(name IN_LIST appended)
    return()
  endif()
  list(APPEND appended ${name})
  file(READ ${CMAKE_CURRENT_LIST_DIR}/${name} source)
  string(REGEX MATCHALL "\nimport [^\n;]*" imports "\n${source}")
  foreach(import IN LISTS imports)
    string(REGEX MATCH "[a-z_]+\\.js" imported "${import}")
    append_module(${imported})
  endforeach()
  string(REGEX REPLACE "\nimport [^\n]*" "" source "\n${source}")
  string(REPLACE "\nexport " "\n" source "${source}")
  string(APPEND SCRIPT "${source}")
  return(PROPAGATE SCRIPT appended)
endfunction()

# Sets `result` to the source by which a content security policy allows `text`: its SHA-256 in
# base 64, which CMake cannot write by itself. Three hex digits make two characters.
function(hash_source result text)
  set(alphabet ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/)
  string(SHA256 hex "${text}")
  string(REGEX MATCHALL "..." groups "${hex}00")
  foreach(group IN LISTS groups)
    foreach(part "0x${group} / 64" "0x${group} % 64")
      math(EXPR index "${part}")
      string(SUBSTRING ${alphabet} ${index} 1 character)
      string(APPEND digits ${character})
    endforeach()
  endforeach()
  string(SUBSTRING ${digits} 0 43 digits)
  set(${result} "'sha256-${digits}='" PARENT_SCOPE)
endfunction()

append_module(main.js)
file(READ ${CMAKE_CURRENT_LIST_DIR}/scope.css STYLE)
hash_source(script_hash "${SCRIPT}")
hash_source(style_hash "${STYLE}")
set(POLICY "default-src 'none'; script-src ${script_hash}; style-src ${style_hash}; \
img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'")

set(RECORDING ")page\",\n    R\"page(")
file(READ ${CMAKE_CURRENT_LIST_DIR}/index.html html)
string(CONFIGURE "${html}" html @ONLY)
file(WRITE ${OUTPUT} "#include \"radartrack/scope/page.h\"

const radartrack::ScopePage radartrack::kScopePage = {
    R\"page(${html})page\",
    \"${POLICY}\"};
")
