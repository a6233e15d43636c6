#include "common/error.hpp"

#include "common/names.hpp"

namespace lcdqa::common {

Message message_of(const std::exception& error) {
    const auto* const ours = dynamic_cast<const Error*>(&error);
    return ours != nullptr ? ours->message() : Message(error.what());
}

std::span<const Named<FaultKind>> names(FaultKind) {
    using enum FaultKind;
    static constexpr Named<FaultKind> table[] = {
        {fixture_missing, "fixture-missing", {"The fixture is not connected", "治具未连接"}},
        {fixture_permission, "fixture-permission", {"This computer may not use the fixture", "本机无权访问治具"}},
        {fixture_busy, "fixture-busy", {"Another program is using the fixture", "治具正被其他程序占用"}},
        {fixture_link, "fixture-link", {"The fixture stopped answering", "治具失去响应"}},
        {meter, "meter", {"The fixture's meter does not answer", "治具电表无响应"}},
        {instrument, "instrument", {"A bench instrument does not answer", "台式仪器无响应"}},
        {supply, "supply", {"The fixture's supply is wrong", "治具供电异常"}},
        {socket_empty, "socket-empty", {"There is no unit in the socket", "测试座中没有产品"}},
        {camera_missing, "camera-missing", {"The camera is not connected", "相机未连接"}},
        {camera_frozen, "camera-frozen", {"The camera's picture is frozen", "相机画面卡住"}},
        {camera_dark, "camera-dark", {"The camera's picture is dark", "相机画面过暗"}},
        {camera_saturated, "camera-saturated", {"The camera's picture is too bright", "相机画面过亮"}},
        {camera_defocused, "camera-defocused", {"The camera is out of focus", "相机失焦"}},
        {camera_orientation,
         "camera-orientation",
         {"The camera's picture is turned or mirrored", "相机画面方向与设置不符"}},
        {no_panel, "no-panel", {"The camera cannot find the display", "相机找不到显示屏"}},
        {no_reference, "no-reference", {"No golden unit has been taught", "尚未学习标准样品"}},
        {calibration, "calibration", {"The calibration is missing, old or wrong", "标定缺失、过期或有误"}},
        {storage, "storage", {"The records cannot be stored", "无法保存记录"}},
        {disk_full, "disk-full", {"The disk is full", "磁盘已满"}},
        {stopped, "stopped", {"Stopped, with the power off", "已停止并断电"}},
        {internal, "internal", {"The station could not finish", "设备未能完成操作"}},
    };
    return table;
}

Words operator_remedy(FaultKind kind) {
    using enum FaultKind;
    switch (kind) {
        case fixture_missing:
        case fixture_link:
        case meter:
            return {"Unplug the fixture's USB cable, plug it in again, and retest.",
                    "请重新插拔治具的 USB 线，然后重测。"};
        case fixture_busy: return {"Close the other program, and retest.", "请关闭其他程序，然后重测。"};
        case instrument:
        case supply:
            return {"Check the power and cables of the bench, and retest.", "请检查测试台的电源和线缆，然后重测。"};
        case socket_empty: return {"Seat the unit firmly, and retest.", "请将产品放置到位，然后重测。"};
        case camera_missing:
        case camera_frozen:
            return {"Unplug the camera's cable, plug it in again, and retest.", "请重新插拔相机线，然后重测。"};
        case camera_dark:
            return {"Take off the lens cap, clear the camera's view, and retest.",
                    "请取下镜头盖、移开遮挡物，然后重测。"};
        case camera_saturated:
            return {"Close the hood and retest. If it happens again, call an engineer.",
                    "请关好遮光罩后重测。若再次出现，请联系工程师。"};
        case camera_orientation:
            return {"Check that the unit lies the right way round. If it does, call an engineer.",
                    "请确认产品放置方向正确。若方向无误，请联系工程师。"};
        case no_panel:
            return {"Lay the unit flat in the nest, with nothing over it, and retest.",
                    "请将产品平放在定位槽中，不要遮挡，然后重测。"};
        case camera_defocused: return {"Call an engineer to focus the camera.", "请联系工程师为相机对焦。"};
        case no_reference: return {"Call an engineer to teach a golden unit.", "请联系工程师学习标准样品。"};
        case calibration: return {"Call an engineer to calibrate the camera.", "请联系工程师标定相机。"};
        case storage:
        case disk_full: return {"Stop testing and call an engineer.", "请停止测试并联系工程师。"};
        case stopped:
            return {"The unit was not judged. Retest it when you are ready.", "本片未作判定，准备好后请重测。"};
        case fixture_permission:
        case internal: break;
    }
    return {"Call an engineer.", "请联系工程师。"};
}

}  // namespace lcdqa::common
