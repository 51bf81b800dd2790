cmake_minimum_required(VERSION 3.13)
project(pack LANGUAGES CXX)

find_package(anchorpack 1.0 REQUIRED)

add_executable(pack pack.cpp)
target_compile_features(pack PRIVATE cxx_std_17)
target_link_libraries(pack PRIVATE anchorpack::anchorpack)
