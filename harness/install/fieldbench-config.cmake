get_filename_component(fieldbench_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
if(NOT TARGET fieldbench::fieldbench)
  add_library(fieldbench::fieldbench INTERFACE IMPORTED)
  set_target_properties(fieldbench::fieldbench PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${fieldbench_prefix}/include"
    INTERFACE_COMPILE_FEATURES cxx_std_17
    INTERFACE_COMPILE_DEFINITIONS "FIELDBENCH_PROGRAM=\"${fieldbench_prefix}/bin/fieldbench\"")
endif()
