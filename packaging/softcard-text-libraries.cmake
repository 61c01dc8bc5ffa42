# Two C libraries that have no CMake package everywhere. A program that only links with softcard's
# libraries needs no headers of them, so the files that are installed to run with will do.
foreach(library uchardet utf8proc)
  if(NOT TARGET softcard::${library})
    find_library(SOFTCARD_${library}_LIBRARY NAMES ${library} lib${library}.so.3 lib${library}.so.2 lib${library}.so.0 REQUIRED)
    add_library(softcard::${library} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(softcard::${library} PROPERTIES IMPORTED_LOCATION ${SOFTCARD_${library}_LIBRARY})
  endif()
endforeach()
