#include "check.h"

#include <initializer_list>
#include <new>

namespace {

int alive = 0;

struct Shape {
    Shape() { ++alive; }
    virtual ~Shape() { --alive; }
    virtual int area() const = 0;
};

struct Square : Shape {
    explicit Square(int length = 1) : side(length) {}
    int area() const override { return side * side; }
    int side;
};

struct Last {
    ~Last() { puts(alive == 0 ? "done" : "a shape is left"); }
} last;

Square global(3);

const Shape& shared() {
    static const Square square(4);
    return square;
}

} // namespace

int main() {
    int total = 0;
    for (const int side : {1, 2}) {
        const Shape* shape = new Square(side);
        total += shape->area();
        delete shape;
    }
    delete[] new Square[5];
    alignas(Square) char room[sizeof(Square)];
    Shape* placed = new (room) Square(5);
    int (Shape::*volatile area)() const = &Shape::area;
    CHECK(total == 5 && global.area() == 9 && shared().area() == 16 && (placed->*area)() == 25 && alive == 3);
    placed->~Shape();
    char* volatile too_large = new (std::nothrow) char[2000000000];
    CHECK(too_large == nullptr);
}
