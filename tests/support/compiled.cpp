#define ECONSPEED_INSTANCE template
#include "support/compiled.hpp"
