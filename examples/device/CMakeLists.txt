cmake_minimum_required(VERSION 3.25)
project(multiplier LANGUAGES CXX)

find_package(minuend 0.1 REQUIRED)

add_executable(multiplier main.cpp)
target_link_libraries(multiplier PRIVATE minuend::machines)

add_executable(dma dma_main.cpp)
target_link_libraries(dma PRIVATE minuend::machines)
