lcdqa_library(inspection)
lcdqa_optimise(lcdqa_inspection)
target_link_libraries(lcdqa_inspection
    PUBLIC lcdqa_modules
    PRIVATE opencv_core opencv_imgproc Boost::headers)
