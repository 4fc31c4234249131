file(GLOB device_models CONFIGURE_DEPENDS */*.cpp)
fieldbench_library(models
  SOURCES date.cpp duration.cpp elements.cpp model.cpp plant.cpp property.cpp random.cpp signal.cpp
          text.cpp ${device_models}
  USES fmt::fmt)
