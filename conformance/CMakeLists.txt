file(GLOB rules CONFIGURE_DEPENDS rules/*.cpp)
fieldbench_library(conformance
  SOURCES claims.cpp disturbance.cpp judge.cpp reassembler.cpp retry_counter.cpp rule.cpp
          values.cpp verdict.cpp ${rules}
  USES fieldbench_trace)
