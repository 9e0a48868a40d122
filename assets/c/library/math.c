// <math.h>, by the C++ library's own functions.

double sqrt(double x) {
    return __sqrt(x);
}

double exp(double x) {
    return __exp(x);
}

double log(double x) {
    return __log(x);
}

double log2(double x) {
    return __log2(x);
}

double log10(double x) {
    return __log10(x);
}

double sin(double x) {
    return __sin(x);
}

double cos(double x) {
    return __cos(x);
}

double tan(double x) {
    return __tan(x);
}

double asin(double x) {
    return __asin(x);
}

double acos(double x) {
    return __acos(x);
}

double atan(double x) {
    return __atan(x);
}

double sinh(double x) {
    return __sinh(x);
}

double cosh(double x) {
    return __cosh(x);
}

double tanh(double x) {
    return __tanh(x);
}

double cbrt(double x) {
    return __cbrt(x);
}

double floor(double x) {
    return __floor(x);
}

double ceil(double x) {
    return __ceil(x);
}

double round(double x) {
    return __round(x);
}

double trunc(double x) {
    return __trunc(x);
}

double fabs(double x) {
    return __fabs(x);
}

double pow(double x, double y) {
    return __pow(x, y);
}

double fmod(double x, double y) {
    return __fmod(x, y);
}

double atan2(double x, double y) {
    return __atan2(x, y);
}

double hypot(double x, double y) {
    return __hypot(x, y);
}

double fmin(double x, double y) {
    return __fmin(x, y);
}

double fmax(double x, double y) {
    return __fmax(x, y);
}

// These are exact in double, so rounding once more gives what the float function would.

float sqrtf(float x) {
    return sqrt(x);
}

float floorf(float x) {
    return floor(x);
}

float ceilf(float x) {
    return ceil(x);
}

float fabsf(float x) {
    return fabs(x);
}

long lround(double x) {
    return __round(x);
}

int isnan(double x) {
    return x != x;
}
