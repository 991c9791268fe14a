// A reader for each format of a body's file. Each starts at the beginning of the file, and reports
// a fault through the heap's scanner.
#pragma once

#include "mesh/body/formats/heap.h"

bool is_binary_stl(const Scanner *in);
void read_binary_stl(Heap *heap);
void read_text_stl(Heap *heap);

bool is_obj(Scanner in);
void read_obj(Heap *heap);

void read_ply(Heap *heap);

bool is_sparta(Scanner in);
void read_sparta(Heap *heap);

// The ending by which Gmsh knows the file's format; null if it is not STEP, IGES or BREP.
const char *cad_ending(Scanner in);
void read_cad(Heap *heap, const char *ending);

void read_table(Heap *heap);
