#include <boost/test/unit_test.hpp>

#include "common/files.hpp"
#include "common/text/decoding.hpp"
#include "tests/support/code_pages.hpp"
#include "tests/support/support.hpp"

namespace lcdqa::common {
BOOST_AUTO_TEST_SUITE(encodings)

using testing::saved_as;

struct SavedWords {
    const char* code_page;
    std::string words;
};

std::string list_of(const std::string& word) {
    return "serial\n" + word + "-1\n" + word + "-2\n";
}

BOOST_AUTO_TEST_CASE(everyday_words_are_read_in_their_own_code_page) {
    for (const auto& [code_page, words] : std::vector<SavedWords>{
             {"GBK", "样品 序列号 批号 液晶 模块 测试 产品 甲 返修 深圳 显示屏 A型 合格 备注 张三 一号线 样品（新）"},
             {"BIG5", "樣品 序號 產品 液晶模組 顯示器 檢驗員"},
             {"CP932", "サンプル 製品番号 試料 検査 シリアル"},
             {"CP949", "시료 일련번호 샘플 검사"},
             {"CP1251", "Образец Партия серийный Изделие"},
             {"CP1252", "Größe Prüfling Série Maße µA °C Gerät"}}) {
        for (const std::string& word : split(words, ' ')) {
            std::string read;
            const std::string error =
                testing::error_of([&] { read = decode_text(saved_as(list_of(word), code_page), "f"); });
            BOOST_TEST(read == list_of(word), word << ": " << read << error);
        }
    }
}

BOOST_AUTO_TEST_CASE(other_words_are_read_rightly_or_refused_as_ambiguous) {
    for (const auto& [code_page, words] : std::vector<SavedWords>{{"GBK", "鑫 淼 模 图片 昆山 螺丝 喆"},
                                                                  {"BIG5", "甲 乙 批 良品 台北 螺絲 編號 測試"},
                                                                  {"CP932", "ｻﾝﾌﾟﾙ ﾛｯﾄ 甲 東京 部品"},
                                                                  {"EUC-JP", "製品 サンプル"},
                                                                  {"CP949", "가 제품 모듈 부품 서울"},
                                                                  {"CP1251", "А АБ № ЖКИ шт Модуль"},
                                                                  {"KOI8-R", "Образец партия"},
                                                                  {"CP1250", "Číslo Część Měření"},
                                                                  {"CP850", "Größe Gerät"},
                                                                  {"CP1253", "Δείγμα"},
                                                                  {"CP1254", "Parça Ölçüm Sayı"},
                                                                  {"CP1252", "Pièce Año Ø é ÄÖ Nº Peça"}}) {
        for (const std::string& word : split(words, ' ')) {
            std::string read;
            const std::string error =
                testing::error_of([&] { read = decode_text(saved_as(list_of(word), code_page), "f"); });
            BOOST_TEST((read == list_of(word) || testing::contains(error, "f:2: the encoding is ambiguous")),
                       word << ": " << read << error);
        }
    }
}

BOOST_AUTO_TEST_CASE(an_option_or_a_setting_settles_it) {
    const std::string piece = saved_as("Pièce", "CP1252");
    const std::string error = testing::error_of([&] { decode_bytes(piece, "f", EncodingChoice{}); });
    BOOST_TEST(testing::contains(error, R"("Pièce" in windows-1252 or else "Pičce" in windows-1250)"), error);
    BOOST_TEST(testing::contains(error, "--encoding"));
    BOOST_TEST(decode_bytes(piece, "f", EncodingChoice{.named = parse_encoding("Latin-1", "")}).text == "Pièce");
    BOOST_TEST(decode_bytes(piece, "f", EncodingChoice{.usual = Encoding::central}).text == "Pičce");
    BOOST_TEST(decode_bytes("Pièce", "f", EncodingChoice{.usual = Encoding::gbk}).text == "Pièce");
    BOOST_TEST(decode_bytes("\uFEFFPièce", "f", EncodingChoice{.named = Encoding::gbk}).text == "Pièce");
    BOOST_TEST(decode_bytes(saved_as("樣品", "BIG5"), "f", EncodingChoice{.usual = Encoding::gbk}).text == "樣品");
    BOOST_CHECK_THROW(decode_bytes(piece, "f", EncodingChoice{.named = Encoding::utf8}), InputError);
    BOOST_CHECK_THROW(parse_encoding("klingon", "--encoding"), InputError);
}

BOOST_AUTO_TEST_CASE(files_joined_from_two_encodings_are_refused) {
    const std::string error = testing::error_of([] { decode_text("序列号码\n" + saved_as("样品\n", "GBK"), "f"); });
    BOOST_TEST(testing::contains(error, "f:2: the text is cut off, or its encoding differs"), error);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace lcdqa::common
