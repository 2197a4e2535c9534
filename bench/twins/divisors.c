#include "canvas.h"

static int gcd(int a, int b) {
    while (b != 0) {
        int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static int collatz(int n) {
    int steps = 0;
    for (; n > 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    return steps;
}

int main(void) {
    create_canvas(1024, 1024);
    for (int i = 0; i < 1048576; i++) {
        int x = i % width, y = i / width;
        put(x, y, rgb(gcd(x, y), collatz(x + 64 * y), 0));
    }
    return save_canvas();
}
